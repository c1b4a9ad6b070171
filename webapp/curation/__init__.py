"""The labelled corpus, and the predictors trained on it."""
