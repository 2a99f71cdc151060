// Package promise has only tests. They compare what programs can rely on with the lists in testdata, so
// that nothing leaves the public interface, or joins it, by accident.
package promise
