// Package video brings pictures to the render loop without ever making it wait. A [Feed] holds the
// newest picture, and a [Source] fills one from a file, a camera or a network stream through the
// ffmpeg program.
package video
