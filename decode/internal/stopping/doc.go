// Package stopping holds the rules that turn any scorer's evidence into decisions: a sliding window,
// dynamic stopping, a fixed length, CUSUM and the zero class. [New] says which serves what.
package stopping
