// Package operator serves the operator's page and its routes, and lets nobody else in.
package operator
