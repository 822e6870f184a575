"""`NamedTuple`, for the classes that every run defines.

The standard one compiles code for each class and each annotation, which came to a tenth of
start-up. This has just the part that bfcalc uses, and type checkers see the standard one.
"""

from collections import namedtuple
from typing import TYPE_CHECKING

from bfcalc.core import twins

__all__ = ["NamedTuple"]

if TYPE_CHECKING:
    from typing import NamedTuple
else:
    _Getters = namedtuple("_Getters", [f"f{index}" for index in range(16)])  # they fit any tuple
    _new_tuple = tuple.__new__

    class _WithFields(type):
        def __new__(cls, name, bases, body):
            fields = tuple(body.get("__annotations__", ()))
            body["_defaults"] = tuple([body.get(each, ...) for each in fields])  # `...` is none
            body |= {each: getattr(_Getters, f"f{index}") for index, each in enumerate(fields)}
            # The class has no metaclass of its own, which would slow every `isinstance`.
            record = type(name, (_Record,), body | {"__slots__": (), "__match_args__": fields})
            twins.bypass_new(record)
            return record

    NamedTuple = type.__new__(_WithFields, "NamedTuple", (), {})

    class _Record(tuple):
        __slots__ = ()

        def __new__(cls, *values, **named):
            fields, given = cls.__match_args__, len(values)
            if named or given != len(fields):
                others = tuple(map(named.pop, fields[given:], cls._defaults[given:]))
                if named or given > len(fields) or ... in others:
                    raise TypeError(f"{cls.__name__} has the fields {fields}")
                values += others
            return _new_tuple(cls, values)

        def __getnewargs__(self):
            return tuple(self)

        def _replace(self, **changes):
            return type(self)(**dict(zip(self.__match_args__, self, strict=True)) | changes)
