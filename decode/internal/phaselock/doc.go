// Package phaselock models an SSVEP whose phase is known from the frame log. With x the signal and e_k
// the rises and falls of target k,
//
//	z(t)   = F'[x(t) ... x(t-p)]                   a few components, white where there is no response
//	m_k(t) = (R + T_f + T_k)'[e_k(t) ... e_k(t-L)] the response predicted from the frames shown
//	l_k(t) = w(t) (m_k(t)·z(t) - |m_k(t)|² / 2)    the log-likelihood ratio against watching nothing
//
// R is shared by all targets. T_f and T_k are templates for the target's frequency and for its phase at
// that frequency, shrunk towards zero. w is the inverse of the noise's present level.
package phaselock
