// Package report turns any mix of recordings into figures, and those into one printable HTML file.
//
// [Build] sorts the trials into calibration, evaluation and free use, and measures them. The [Report]
// marshals to the JSON of its figures, and [Report.WriteHTML] draws nothing but those.
// docs/report.md says how each is computed.
package report
