"""What the model does beyond the paper: leftovers, lost sales, the rules and a shelf."""
