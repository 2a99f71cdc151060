// Package offline takes recordings through training and decoding, and keeps models in files.
package offline
