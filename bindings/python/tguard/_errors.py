"""One exception for each status of the C ABI."""


class Error(Exception):
    """Anything that tguard refuses. The message names the cause and the place."""


class ArgumentError(Error, ValueError):
    """An option or argument has a value that makes no sense."""


class InputError(Error, ValueError):
    """A profile, point list or elevation model is malformed or ambiguous."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class UnsupportedError(Error, ValueError):
    """A format, CRS or combination of options is not supported."""


class LimitError(Error, ValueError):
    """The input is past one of the stated limits."""


class InternalError(Error):
    """A fault in tguard itself."""


BY_STATUS: dict[int, type[Error]] = {
    1: ArgumentError,
    2: InputError,
    3: FileError,
    4: UnsupportedError,
    5: LimitError,
}
