"""A function's keyword-only parameters are its options; their annotations say which values are allowed.

In a user's function an annotation may be missing, unresolvable or of any type. It then checks nothing.
"""

import inspect
import numbers
from collections.abc import Callable, Collection, Mapping
from inspect import Parameter
from types import SimpleNamespace
from typing import Annotated, Any, TypeAlias, get_type_hints

import numpy as np
from annotated_types import Ge, Gt, Le

from surrobench.system.errors import InputError, shorten, unknown

Count: TypeAlias = Annotated[int, Ge(1), Le(100_000)]
Population: TypeAlias = Annotated[int, Ge(4), Le(100_000)]
Probability: TypeAlias = Annotated[float, Ge(0), Le(1)]
Positive: TypeAlias = Annotated[float, Gt(0), Le(1e100)]


def resolve_options(
    function: Callable[..., Any], given: Any, owner: str, besides: Collection[str] = ()
) -> dict[str, Any]:
    """Every option of `function`, checked and converted, with the defaults filled in. `owner` is its name in messages.

    Parameters named in `besides` are no options. A function with `**options` takes any name.
    """
    if not isinstance(given, Mapping):
        raise InputError(f"the options of {owner} must map names to values, not be {shorten(given)}")
    parameters = {name: p for name, p in inspect.signature(function).parameters.items() if name not in besides}
    options = {name: p.default for name, p in parameters.items() if p.kind is p.KEYWORD_ONLY}
    for name, value in given.items():
        parameter = _parameter(name, parameters, owner, besides)
        hint = _hint(function, parameter)
        where = f"{owner}: option {name!r}"
        options[name] = _converted(_checked(value, hint, where), hint, parameter.default, where)
    for name, value in options.items():
        if value is Parameter.empty:
            raise InputError(f"{owner}: option {name!r} has no default, so it must be given")
    return options


def changed_options(
    function: Callable[..., Any], given: Any, owner: str, besides: Collection[str] = ()
) -> dict[str, Any]:
    """Those of `resolve_options` that are given and differ from their defaults, which JSON might not hold."""
    options = resolve_options(function, given, owner, besides)
    defaults = {name: p.default for name, p in inspect.signature(function).parameters.items()}
    return {name: options[name] for name in given if not _same(options[name], defaults.get(name, Parameter.empty))}


def _parameter(name: Any, parameters: dict[str, Parameter], owner: str, besides: Collection[str]) -> Parameter:
    found = parameters.get(name)
    if found and found.kind is found.KEYWORD_ONLY:
        return found
    if found and found.kind is found.POSITIONAL_OR_KEYWORD and found.default is not found.empty:
        raise InputError(f"{owner}: to make {name!r} an option, put it after a * in the function's parameters")
    takes_any = any(p.kind is p.VAR_KEYWORD for p in parameters.values())
    if takes_any and not found and name not in besides and isinstance(name, str) and name.isidentifier():
        return Parameter(name, Parameter.KEYWORD_ONLY)
    options = [p.name for p in parameters.values() if p.kind is p.KEYWORD_ONLY]
    raise InputError(f"{owner}: {unknown('option', name, options)}")


def _hint(function: Any, parameter: Parameter) -> Any:
    holder: Any = SimpleNamespace(__annotations__={"it": parameter.annotation})
    scope = getattr(inspect.unwrap(getattr(function, "func", function)), "__globals__", {})
    try:
        hint = get_type_hints(holder, scope, include_extras=True)["it"]
    except Exception:  # a name that is imported for type checkers only, or a remark in place of a type
        return Any
    return Any if hint is parameter.empty else hint


def _checked(value: Any, hint: Any, where: str) -> Any:
    import pydantic  # a tenth of a second that jobs, whose options are checked already, need not pay

    try:
        adapter = pydantic.TypeAdapter(hint)
    except Exception:  # a type that pydantic does not know
        return value
    try:
        return adapter.validate_python(value)
    except pydantic.ValidationError as error:
        faults = error.errors()
    choices = [
        choice.strip("'")
        for fault in faults
        if fault["type"] == "literal_error"
        for choice in fault["ctx"]["expected"].replace(" or ", ", ").split(", ")
    ]
    if choices and isinstance(value, str):
        raise InputError(f"{where}: {unknown('value', value, choices)}")
    wanted = " or ".join(dict.fromkeys(fault["msg"].partition(" should ")[2] or fault["msg"] for fault in faults))
    raise InputError(f"{where} should {wanted}, not {shorten(value)}")


def _converted(value: Any, hint: Any, default: Any, where: str) -> Any:
    """What a file cannot say: that 1e3 is a count, or that a list is an array or a tuple."""
    arrays = np.ndarray in (hint, getattr(hint, "__origin__", None), *getattr(hint, "__args__", ()))
    if isinstance(value, list) and (arrays or isinstance(default, np.ndarray)):
        try:
            return np.array(value)
        except ValueError:
            raise InputError(f"{where} must be an array, not {shorten(value)}") from None
    if hint is Any and type(default) is int and isinstance(value, float) and value.is_integer():
        return int(value)
    return tuple(value) if hint is Any and type(default) is tuple and isinstance(value, list) else value


def _same(value: Any, default: Any) -> bool:
    return type(value) is type(default) and isinstance(value, int | float | str | None) and value == default


def whole_number(value: Any, name: str, least: int, most: float = float("inf")) -> int:
    """`value` as an integer within limits; 1e3 counts as one."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        number: Any = value
        if least <= number <= most and number < float("inf") and number == int(number):
            return int(number)
    limits = f"of at least {least}" if most == float("inf") else f"from {least} to {most:,}"
    raise InputError(f"{name} must be {least if least == most else f'a whole number {limits}'}, not {shorten(value)}")


def truth(value: Any, name: str) -> bool:
    """`value` as a flag. Text such as "false" is refused, since Python would take it for true."""
    if not (isinstance(value, bool | np.bool_) or (isinstance(value, int) and value in (0, 1))):
        raise InputError(f"{name} must be True or False, not {shorten(value)}")
    return bool(value)
