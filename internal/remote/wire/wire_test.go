package wire

import "testing"

func TestProofIsTheDocumentedHMAC(t *testing.T) {
	// From Python: hmac.new(b"secret", b"controller ABC", "sha256").hexdigest()
	const want = "a121f0e508412ca6752fa3a10bedf2361cdc454aa390e7a1ba086b64964ced6b"
	if !Controller.HasProved("secret", "ABC", want) {
		t.Errorf("the proof is %s", Controller.Prove("secret", "ABC"))
	}
	if Host.HasProved("secret", "ABC", want) || Controller.HasProved("secret", "ABD", want) {
		t.Error("a proof can be played back")
	}
}
