fun small (0 | 1) = "small" | small _ = "large"
