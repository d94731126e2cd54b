"""The exact DP over piecewise-linear value functions, for any tariff."""
