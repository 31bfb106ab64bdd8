"""Binary outcomes with adjustment: across strata, or by logistic regression."""
