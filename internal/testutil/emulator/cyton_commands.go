package emulator

import (
	"fmt"
	"strings"
)

func (c *cyton) obey(b byte) []byte {
	c.command = append(c.command, b)
	if len(c.command) < map[byte]int{'x': 9, 'z': 5, '/': 2, '~': 2}[c.command[0]] {
		return nil
	}
	command := string(c.command)
	c.command = nil
	reply := c.execute(command)
	if reply == "" || c.streaming && command[0] != '/' && command != "~~" && command != "C" {
		return nil
	}
	return []byte(reply + "$$$")
}

func (c *cyton) execute(command string) (reply string) {
	switch command[0] {
	case 'b':
		if c.rate != radioRate { // which undoes every channel's settings
			c.setRate(radioRate)
		}
		c.streaming, c.packets = true, 0
	case 's':
		c.streaming = false
	case 'v':
		c.resetBoard()
		return c.banner()
	case 'c':
		if c.daisy {
			c.daisy = false
			return "daisy removed"
		}
	case 'C':
		return c.attachDaisy()
	case 'x', 'z':
		return c.setChannel(command)
	case '/':
		return c.setMode(command[1])
	case '~':
		switch digit := command[1]; {
		case '0' <= digit && digit <= radioRate:
			c.setRate(digit)
		case digit != '~':
			return "Failure: invalid sample value"
		}
		return fmt.Sprintf("Success: Sample rate is %dHz", 250<<(radioRate-c.rate))
	case '<':
		c.timeStamps = true
		return "Time stamp ON"
	case '>':
		c.timeStamps = false
		return "Time stamp OFF"
	}
	// Any stray letter may be a command.
	if i := strings.Index("12345678qwertyui!@#$%^&*QWERTYUI", command); i >= 0 {
		channel := &c.channels[i%16]
		channel.off = i < 16
		channel.current = channel.current && !channel.off
	}
	return ""
}

func (c *cyton) banner() string {
	text := "OpenBCI V3 8-16 channel\nOn Board ADS1299 Device ID: 0x3E\n"
	if c.daisy {
		text += "On Daisy ADS1299 Device ID: 0x3E\n"
	}
	return text + "LIS3DH Device ID: 0x33\nFirmware: " + c.options.Firmware + "\n"
}

func (c *cyton) attachDaisy() string {
	switch {
	case c.daisy:
		return "16"
	case c.options.Daisy:
		c.daisy, c.alternates[1] = true, false
		for i := 8; i < 16; i++ {
			c.channels[i] = cytonChannel{gain: 24, off: true}
		}
		return "daisy attached16"
	}
	return "no daisy to attach!8"
}

func (c *cyton) setMode(digit byte) string {
	names := map[byte]string{'0': "default", '2': "analog", '3': "digital", '4': "marker"}
	if digit != '/' {
		if names[digit] == "" {
			return "Failure: invalid board mode value"
		}
		c.mode = digit
	}
	return "Success: " + names[c.mode]
}

// setChannel obeys "x", channel, power, gain, input, bias, SRB2, SRB1, "X" or "z", channel, P, N, "Z".
func (c *cyton) setChannel(command string) string {
	i := strings.IndexByte("12345678QWERTYUI", command[1])
	last := len(command) - 1
	if i < 0 || command[last:] != strings.ToUpper(command[:1]) ||
		strings.Trim(command[2:last], "0123456") != "" {
		return "Failure: malformed command"
	}
	c.packets = 0 // a running stream restarts
	channel := &c.channels[i]
	if command[0] == 'z' {
		channel.current = command[2:last] != "00" && (i < 8 || c.daisy)
		return fmt.Sprint("Success: Lead off set for ", i+1)
	}
	channel.off = command[2] == '1' || command[4] != '0' // or not connected to its electrode
	channel.gain = []float64{1, 2, 4, 6, 8, 12, 24}[command[3]-'0']
	return fmt.Sprint("Success: Channel set for ", i+1)
}
