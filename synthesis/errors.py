"""The exceptions that Kuzhal raises on purpose. Their messages are written for the person who gave the input."""


class InputError(ValueError):
    """Input that cannot be used. The message names the cause; `line` and `column` count from 1."""

    def __init__(self, message: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(message, line, column)
        self.message = message
        self.line = line
        self.column = column

    def __str__(self) -> str:
        return located(self.message, self.line, self.column)


class LimitError(InputError):
    """Input past one of the limits in `synthesis.limits`."""


def located(message: str, line: int | None, column: int | None) -> str:
    if line is None:
        return message
    return f"line {line}: {message}" if column is None else f"line {line}, column {column}: {message}"
