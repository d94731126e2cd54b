"""The model BP: its data, its one evaluator and the checks of its assumptions."""
