// Package reconvolution is the method whitened for c-VEP and P300, with its training and adaptation.
// The response is the shown edges convolved with a kernel (Thielen et al. 2015), and the background is
// vector-autoregressive. For n channels x, p lags of their past, L lags of events e_k and c components:
//
//	z(t)   = W'x(t) - A'[x(t-1) … x(t-p)]    W is n×c and A is np×c
//	m_k(t) = R'[e_k(t) … e_k(t-L+1)]         R is 2L×c, or L×c for P300
//
// While target k is watched, z - m_k is white noise of unit variance. While none is, z is.
package reconvolution
