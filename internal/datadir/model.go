package datadir

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"fovea/decode"
	"fovea/internal/atomicfile"
	"fovea/internal/textfile"
)

// LoadModel reads a model's file.
func LoadModel(path string) (*decode.Model, error) {
	data, err := textfile.ReadFile(path, decode.MaxModelBytes)
	if err != nil {
		return nil, fmt.Errorf("reading the model: %w", err)
	}
	model, err := decode.ParseModel(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return model, nil
}

// CheckModelPath refuses a path that holds anything but a model, which can be made again.
func CheckModelPath(path string) error {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			return fmt.Errorf("cannot save the model as %s: make its folder first (%w)", path, err)
		}
		return nil
	}
	if err != nil {
		return fmt.Errorf("cannot save the model: %w", err)
	}
	defer func() { _ = file.Close() }()
	info, statErr := file.Stat()
	if statErr == nil && info.Mode().IsRegular() {
		head, err := io.ReadAll(io.LimitReader(file, 100))
		if err == nil && (len(head) == 0 || bytes.Contains(head, []byte(`"fovea-model"`))) {
			return nil
		}
	}
	return fmt.Errorf("%s exists and is not a model, so it is not overwritten: choose another name", path)
}

// SaveModel writes a model's file.
func SaveModel(path string, model *decode.Model) error {
	if err := CheckModelPath(path); err != nil {
		return err
	}
	data, err := json.MarshalIndent(model, "", "\t")
	if err != nil {
		return fmt.Errorf("encoding the model: %w", err)
	}
	return atomicfile.Write(path, append(data, '\n'))
}
