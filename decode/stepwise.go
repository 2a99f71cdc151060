package decode

// stepwiseWeights holds the stored form of the method [Stepwise].
type stepwiseWeights struct{}

func stepwiseRecipes() []recipe { return nil }
