"""An unexpected error as the log shows it: where it happened, and none of the buyer's data."""

import traceback


def trace_without_data(error: BaseException) -> str:
    """A traceback with each error's type but not its message, which may quote a name or a price."""
    chain = [error]
    while (cause := chain[-1].__cause__ or chain[-1].__context__) and cause not in chain:
        chain.append(cause)
    return "\nThat led to:\n".join(map(_one, reversed(chain)))


def _one(error: BaseException) -> str:
    frames = "".join(traceback.format_tb(error.__traceback__))
    return f"Traceback (most recent call last):\n{frames}{type(error).__name__} (its message is left out)"
