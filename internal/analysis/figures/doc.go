// Package figures measures any mix of recordings for a report. [Build] sorts the trials into
// calibration, evaluation and free use. docs/report.md says how each figure is computed.
package figures
