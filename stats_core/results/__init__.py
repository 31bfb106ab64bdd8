"""What all results share: their base class, confidence intervals, references and printing."""
