"""Weibull k and c everywhere in a region, by Terrero-Matos and Legrá-Lobaina's UPD estimator."""
