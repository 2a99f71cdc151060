package brainvision

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"strings"

	"fovea/internal/record/foreign"
	"fovea/internal/textfile"
)

const (
	commonInfos = "Common Infos"
	binaryInfos = "Binary Infos"
)

// header says how the samples are stored.
type header struct {
	channels     []foreign.Channel
	resolutions  []float64
	period       float64 // seconds
	isVectorised bool    // all of the first channel, then all of the second
	points       int     // samples claimed, or 0
	width        int
	decode       func([]byte) float64
	// offset and trailer count the bytes before and after the samples.
	offset, trailer int
	ascii           *ascii // nil for binary samples
}

func parseHeader(file ini) (*header, error) {
	h := &header{}
	for _, parse := range []func(ini) error{h.parseLayout, h.parseFormat, h.parseShape} {
		if err := parse(file); err != nil {
			return nil, err
		}
	}
	return h, h.parseChannels(file)
}

func (h *header) parseLayout(file ini) error {
	if e := file.get(commonInfos,
		"DataType"); e.value != "" && !strings.EqualFold(e.value, "TIMEDOMAIN") {
		return e.errorf("%.40s is not read: export the recording as TIMEDOMAIN", e.value)
	}
	switch e := file.get(commonInfos, "DataOrientation"); strings.ToUpper(e.value) {
	case "VECTORIZED":
		h.isVectorised = true
	case "MULTIPLEXED", "":
	default:
		return e.errorf("%.40q is neither MULTIPLEXED nor VECTORIZED", e.value)
	}
	if e := file.get(commonInfos, "DataPoints"); e.value != "" {
		var err error
		if h.points, err = strconv.Atoi(e.value); err != nil || h.points < 0 {
			return e.errorf("%.40q is not a count of samples", e.value)
		}
	}
	return nil
}

func (h *header) parseFormat(file ini) error {
	switch e := file.get(commonInfos, "DataFormat"); strings.ToUpper(e.value) {
	case "ASCII":
		return h.parseASCII(file)
	case "BINARY", "":
		return cmp.Or(h.parseBinary(file), h.parseMargins(file))
	default:
		return e.errorf("%.40s is not read: export the recording as BINARY", e.value)
	}
}

func (h *header) parseMargins(file ini) (err error) {
	get := func(key string) entry {
		if e := file.get(commonInfos, key); e.value != "" {
			return e
		}
		return file.get(binaryInfos, key)
	}
	for _, e := range []entry{get("ChannelOffset"), get("SegmentHeaderSize")} {
		if size, err := e.count(); err != nil || size != 0 {
			return e.errorf("bytes between the samples are not read: export the recording again without them")
		}
	}
	if h.offset, err = get("DataOffset").count(); err != nil {
		return err
	}
	h.trailer, err = get("TrailerSize").count()
	return err
}

func (h *header) parseBinary(file ini) error {
	var order binary.ByteOrder = binary.LittleEndian
	if strings.EqualFold(file.get(binaryInfos, "UseBigEndianOrder").value, "YES") {
		order = binary.BigEndian
	}
	e, err := file.require(binaryInfos, "BinaryFormat")
	if err != nil {
		return err
	}
	switch strings.ToUpper(e.value) {
	case "INT_16":
		h.width, h.decode = 2, func(b []byte) float64 { return float64(int16(order.Uint16(b))) }
	case "UINT_16":
		h.width, h.decode = 2, func(b []byte) float64 { return float64(order.Uint16(b)) }
	case "INT_32":
		h.width, h.decode = 4, func(b []byte) float64 { return float64(int32(order.Uint32(b))) }
	case "IEEE_FLOAT_32":
		h.width = 4
		h.decode = func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) }
	default:
		return e.errorf("%.40q is none of IEEE_FLOAT_32, INT_16, UINT_16 and INT_32", e.value)
	}
	return nil
}

func (h *header) parseShape(file ini) error {
	count, err := file.require(commonInfos, "NumberOfChannels")
	if err != nil {
		return err
	}
	channels, err := strconv.Atoi(count.value)
	if err != nil {
		return count.errorf("%.40q is not a count of channels", count.value)
	}
	if err := foreign.CheckShape(channels, 1); err != nil {
		return count.errorf("%w", err)
	}
	interval, err := file.require(commonInfos, "SamplingInterval")
	if err != nil {
		return err
	}
	microseconds, err := textfile.Number(interval.value)
	if err == nil {
		err = foreign.CheckShape(channels, 1e6/microseconds)
	}
	if err != nil {
		return interval.errorf("%w", err)
	}
	h.period = microseconds / 1e6
	h.channels, h.resolutions = make([]foreign.Channel, channels), make([]float64, channels)
	return nil
}

func (h *header) parseChannels(file ini) error {
	for _, e := range file[fold("Channel Infos")] {
		number, err := strconv.Atoi(strings.TrimPrefix(fold(e.key), "ch"))
		if err != nil {
			continue
		}
		if number < 1 || number > len(h.channels) {
			return e.errorf("NumberOfChannels is only %d: one of the two is wrong", len(h.channels))
		}
		fields := e.fields(5)
		name, resolution, unit := fields[0], cmp.Or(fields[2], "1"), fields[3]
		if _, err := strconv.ParseUint(unit, 10, 64); err == nil { // a decimal comma split the number
			resolution, unit = resolution+"."+unit, fields[4]
		}
		if h.resolutions[number-1], err = textfile.Number(resolution); err != nil {
			return e.errorf("the resolution %w", err)
		}
		if h.resolutions[number-1] == 0 {
			return e.errorf("a resolution of 0 would flatten the channel: leave it empty for 1")
		}
		unit, _ = textfile.DecodeField(unit, nil)
		h.channels[number-1] = foreign.Channel{Name: name, Unit: unit}
	}
	for c, resolution := range h.resolutions {
		if resolution == 0 {
			return fmt.Errorf("[Channel Infos] has no Ch%d, but NumberOfChannels is %d", c+1, len(h.channels))
		}
	}
	return nil
}
