// Package panel shows an onlooker how the virtual participant's look becomes a command. Around the
// scene, in reading order, are what it looks at, its signal, each target's evidence and the command.
//
// A goroutine gathers the session's state and paints it. The render loop only takes the newest picture,
// and adds the gaze marker once the participant has read its light.
package panel
