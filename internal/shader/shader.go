package shader

import (
	"fmt"
	"strings"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fovea/assets"
)

// Link returns the program made of the shaders VERTEX.vert and FRAGMENT.frag.
func Link(vertex, fragment string) (program uint32, err error) {
	var logs strings.Builder
	var log [1024]byte
	var length, linked int32
	program = gl.CreateProgram()
	files := map[uint32]string{gl.VERTEX_SHADER: vertex + ".vert", gl.FRAGMENT_SHADER: fragment + ".frag"}
	for stage, file := range files {
		source, err := assets.Shaders.ReadFile("shaders/" + file)
		if err != nil {
			gl.DeleteProgram(program)
			return 0, fmt.Errorf("reading a shader: %w", err)
		}
		shader := gl.CreateShader(stage)
		text, free := gl.Strs(string(source) + "\x00")
		gl.ShaderSource(shader, 1, text, nil)
		free()
		gl.CompileShader(shader)
		gl.GetShaderInfoLog(shader, int32(len(log)), &length, &log[0])
		logs.Write(log[:length])
		gl.AttachShader(program, shader)
		gl.DeleteShader(shader) // it goes when the program does
	}
	gl.LinkProgram(program)
	gl.GetProgramiv(program, gl.LINK_STATUS, &linked)
	if linked == gl.TRUE {
		return program, nil
	}
	gl.GetProgramInfoLog(program, int32(len(log)), &length, &log[0])
	logs.Write(log[:length])
	gl.DeleteProgram(program)
	return 0, fmt.Errorf("an OpenGL 3.3 context is needed, and this one (%s) refused the %s shaders: %s",
		gl.GoStr(gl.GetString(gl.VERSION)), fragment, strings.TrimSpace(logs.String()))
}
