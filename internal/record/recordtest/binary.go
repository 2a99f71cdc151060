package recordtest

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
)

func appendFloat32(dst []byte, value float32) []byte {
	return binary.LittleEndian.AppendUint32(dst, math.Float32bits(value))
}

// edfHeader has one more signal than the names, of so many samples.
func (s Signal) edfHeader(start, variant string, records, limit int, last string, samples int) string {
	labels := append(slices.Clone(s.Names), last)
	head := fmt.Sprintf("%s%-80s%-80s04.03.2505.06.07%-8d%-44s%-8d%-8d%-4d", start, "X X X X",
		"Startdate 04-MAR-2025 X X X", 256*(len(labels)+1), variant, records, 1, len(labels))
	for _, label := range labels {
		head += fmt.Sprintf("%-16s", label)
	}
	each := func(size int, value any) string {
		return strings.Repeat(fmt.Sprintf("%-*v", size, value), len(labels))
	}
	return head + each(80, "") + each(8, "uV") + each(8, -3276) + each(8, 3276) + each(8, -limit) +
		each(8, limit) + each(80, "") + each(8, s.RateHz)[8:] + fmt.Sprintf("%-8d", samples) + each(32, "")
}

// writeEDF has Fovea's markers as annotations.
func (s Signal) writeEDF(path string) error {
	const noteBytes = 128
	records := s.Seconds - min(s.LostSecond, 1)
	head := s.edfHeader("0       ", "EDF+D", records, 32760, "EDF Annotations", noteBytes/2)
	return s.create(path, head, true, func(dst []byte, second int) []byte {
		first := second * s.RateHz
		for c := range s.Names {
			for i := range s.RateHz {
				dst = binary.LittleEndian.AppendUint16(dst, uint16(int16(10*s.Value(first+i, c))))
			}
		}
		notes := fmt.Appendf(nil, "+%d\x14\x14\x00", second)
		for _, m := range s.marks(first, first+s.RateHz) {
			notes = fmt.Appendf(notes, "+%.4f\x14%s\x14\x00", float64(m.sample)/float64(s.RateHz), m.text)
		}
		return append(append(dst, notes...), make([]byte, noteBytes-len(notes))...)
	})
}

// writeBDF has pulses in BioSemi's Status channel, under the bits of the amplifier's state.
func (s Signal) writeBDF(path string) error {
	head := s.edfHeader("\xffBIOSEMI", "24BIT", s.Seconds, 3276000, "Status", s.RateHz)
	return s.create(path, head, false, func(dst []byte, second int) []byte {
		for c := range s.Names {
			for i := range s.RateHz {
				value := int32(1000 * s.Value(second*s.RateHz+i, c))
				dst = append(dst, byte(value), byte(value>>8), byte(value>>16))
			}
		}
		for _, code := range s.pulses(second) {
			dst = append(dst, byte(code), 0, byte(0x98+second%2))
		}
		return dst
	})
}

// writeBrainVision has markers such as "S 11".
func (s Signal) writeBrainVision(path string) error {
	header := fmt.Sprintf("Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\n"+
		"DataFile=x.eeg\nMarkerFile=x.vmrk\nDataFormat=BINARY\nDataOrientation=MULTIPLEXED\n"+
		"NumberOfChannels=%d\nSamplingInterval=%g\n[Binary Infos]\nBinaryFormat=IEEE_FLOAT_32\n"+
		"[Channel Infos]\n", len(s.Names), 1e6/float64(s.RateHz))
	for c, name := range s.Names {
		header += fmt.Sprintf("Ch%d=%s,,0.5,µV\n", c+1, name)
	}
	markers := "Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n" +
		"Mk1=New Segment,,1,1,0,20250304050607000000\n"
	for i, m := range s.marks(0, math.MaxInt) {
		markers += fmt.Sprintf("Mk%d=Stimulus,S%3d,%d,1,0\n", i+2, m.code, m.sample+1)
	}
	stem := strings.TrimSuffix(path, ".vhdr")
	err := s.create(stem+".eeg", "", false, func(dst []byte, second int) []byte {
		for i := range s.RateHz {
			for c := range s.Names {
				dst = appendFloat32(dst, 2*s.Value(second*s.RateHz+i, c))
			}
		}
		return dst
	})
	return errors.Join(err, os.WriteFile(path, []byte(header), 0o600),
		os.WriteFile(stem+".vmrk", []byte(markers), 0o600))
}

// writeBCI2000 holds each period's StimulusCode while it lasts, but for its last sample.
func (s Signal) writeBCI2000(path string) error {
	n := len(s.Names)
	rest := fmt.Sprintf(" SourceCh= %d StatevectorLen= 2 DataFormat= float32\r\n"+
		"[ State Vector Definition ]\r\nStimulusCode 16 0 0 0\r\n[ Parameter Definition ]\r\n"+
		"Source float SamplingRate= %dHz\r\nSource list ChannelNames= %d %s\r\n"+
		"Source floatlist SourceChOffset= %d%s\r\nSource floatlist SourceChGain= %d%s\r\n\r\n",
		n, s.RateHz, n, strings.Join(s.Names, " "), n, strings.Repeat(" 0", n),
		n, strings.Repeat(" 1muV", n))
	const start = "BCI2000V= 1.1 HeaderLen= "
	head := fmt.Sprintf("%s%6d%s", start, len(start)+6+len(rest), rest)
	return s.create(path, head, false, func(dst []byte, second int) []byte {
		for i := second * s.RateHz; i < (second+1)*s.RateHz; i++ {
			for c := range n {
				dst = appendFloat32(dst, s.Value(i, c))
			}
			code := 0
			for _, p := range s.Periods {
				if i >= p.From && i+1 < p.To {
					code = cmp.Or(code, p.Code)
				}
			}
			dst = binary.LittleEndian.AppendUint16(dst, uint16(code))
		}
		return dst
	})
}
