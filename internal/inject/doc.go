// Package inject sends keys and clicks to other programs, and makes sure that none stays down.
package inject
