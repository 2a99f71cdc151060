package analysis

import (
	"testing"

	"fovea/decode"
	"fovea/internal/record"
	"fovea/internal/testutil/errtest"
)

func TestTrainingRefusesAKnownTargetOnAFurtherPage(t *testing.T) {
	r, err := Open("../record/testdata/version2.xdf", nil)
	if err != nil {
		t.Fatal(err)
	}
	_, err = Train(t.Context(), []*record.Recording{r}, decode.Options{})
	errtest.Says(t, err, `the page "more"`, "only the first page's")
}
