// Package board reads communication boards in the Open Board Format, a single .obf or a set in an .obz,
// and makes a layout of them: a page for each board, split to suit the participant, with the pages of
// home under a menu. It fetches nothing, writes nothing, and reads only the archive or the board's
// folder.
package board
