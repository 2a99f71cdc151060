// Package fuzztest holds what the fuzz targets of several packages share.
package fuzztest
