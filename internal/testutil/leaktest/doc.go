// Package leaktest lets tests find what a process keeps and should not: goroutines that outlive the
// tests, and memory or files that grow through a long run.
package leaktest
