// Package preprocess filters and resamples a signal causally, and finds the channels that go bad.
package preprocess
