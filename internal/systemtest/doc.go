// Package systemtest has the tests and benchmarks that close the whole loop through a session.
package systemtest
