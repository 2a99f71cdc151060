// Package report draws the results of package figures as one printable HTML file. It measures nothing.
package report
