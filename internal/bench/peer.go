package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"fovea/paradigm"
)

// peer returns the command of the usual decoder, or says why there is none.
func (b *bench) peer() ([]string, error) {
	script := filepath.Join(b.shared, "tools", "peers.py")
	if _, err := os.Stat(script); err != nil {
		return nil, fmt.Errorf("%w: the real recordings and the peer are not in %s", errSkipped, b.shared)
	}
	return []string{b.python, script}, nil
}

func (b *bench) processes() (rows []row, _ error) {
	peer, err := b.peer()
	if err != nil {
		return nil, err
	}
	folds, err := b.codeFolds()
	if err != nil {
		return nil, err
	}
	for _, fold := range folds {
		set := filepath.Base(filepath.Dir(fold))
		ours, err := trainAndDecode([]string{b.fovea}, fold, filepath.Join(b.scratch, set+"-ours"))
		if err != nil {
			return rows, err
		}
		theirs, err := trainAndDecode(peer, fold, filepath.Join(b.scratch, set+"-peer"))
		if err != nil {
			return rows, err
		}
		for i, step := range []string{"train", "decode"} {
			rows = append(rows, figure(set+": "+step, "%.2f s", ours[i]).below(theirs[i]).beside(theirs[i]))
		}
	}
	return rows, nil
}

// codeFolds returns the first fold of each c-VEP set.
func (b *bench) codeFolds() (folds []string, _ error) {
	data := filepath.Join(b.shared, "data")
	sets, err := os.ReadDir(data)
	if err != nil {
		return nil, err
	}
	for _, set := range sets {
		runs, _ := filepath.Glob(filepath.Join(data, set.Name(), "*", "train.vhdr"))
		if len(runs) == 0 {
			continue
		}
		text, err := os.ReadFile(filepath.Join(data, set.Name(), "layout.xml"))
		if err != nil {
			return nil, err
		}
		layout, err := paradigm.ParseLayout(text)
		if err != nil {
			return nil, fmt.Errorf("the layout of %s: %w", set.Name(), err)
		}
		if layout.Paradigm == paradigm.CVEP {
			folds = append(folds, filepath.Dir(runs[0]))
		}
	}
	if len(folds) == 0 {
		return nil, fmt.Errorf("there is no c-VEP set in %s", data)
	}
	return folds, nil
}

// trainAndDecode returns the seconds that each takes, called as the scoring tool calls them.
func trainAndDecode(program []string, fold, model string) ([2]float64, error) {
	const attempts = 2
	call := func(command, run string, flags ...string) []string {
		return slices.Concat(program, []string{
			command, filepath.Join(fold, run), "--layout", filepath.Join(filepath.Dir(fold), "layout.xml"),
		}, flags)
	}
	modelOf := func(attempt int) string { return fmt.Sprintf("%s.%d", model, attempt) }
	trained, err := quickest(attempts, func(attempt int) []string {
		return call("train", "train.vhdr", "--out", modelOf(attempt))
	})
	if err != nil {
		return [2]float64{}, err
	}
	decoded, err := quickest(attempts, func(attempt int) []string {
		return call("decode", "test.vhdr", "--model", modelOf(attempt),
			"--mode", "window", "--window", "1.05", "--step", "0.1")
	})
	return [2]float64{trained.seconds, decoded.seconds}, err
}
