// Package arena is the built-in video: a robot on a floor, seen from above, with the track of
// Kapeller et al. 2013 to follow. An [Arena] moves and paints the robot, and a [Pilot] is the
// virtual participant's wish to drive it. Both are handed the time, so they run in simulated time.
//
// Places are in centimetres from the floor's top left corner, with y running down the picture.
package arena
