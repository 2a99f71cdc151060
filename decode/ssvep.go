package decode

// ssvepWeights holds the stored forms of the methods for SSVEP.
type ssvepWeights struct{}

func ssvepRecipes() []recipe { return nil }
