package evaluation

import "gonum.org/v1/gonum/stat/distuv"

// Rate is how often something came in an hour. Low and High are its exact 95 % interval, for things
// that come independently (Garwood's, from the Poisson distribution).
type Rate struct {
	AnHour float64 `json:"an_hour"`
	Low    float64 `json:"low"`
	High   float64 `json:"high"`
}

// MeasureRate returns the rate of a count in a time, which must be above 0.
func MeasureRate(count int, seconds float64) Rate {
	const tail = 0.025
	n, hours := float64(count), seconds/3600
	rate := Rate{AnHour: n / hours, High: distuv.Gamma{Alpha: n + 1, Beta: 1}.Quantile(1-tail) / hours}
	if count > 0 {
		rate.Low = distuv.Gamma{Alpha: n, Beta: 1}.Quantile(tail) / hours
	}
	return rate
}
