// Package ablation finds what fewer electrodes or fewer sequences would give, as the papers did.
package ablation
