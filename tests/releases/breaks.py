"""How a newer OpenAPI schema would break a program that was written against an older one."""

from dataclasses import dataclass

_BOUNDS = {
    "maximum": 1,
    "maxLength": 1,
    "maxItems": 1,
    "minimum": -1,
    "minLength": -1,
    "minItems": -1,
}


def breaks(old, new):
    asking, answering = _Comparison(old, new, sent=True), _Comparison(old, new, sent=False)
    for path, operations in old["paths"].items():
        for method, was in operations.items():
            where = f"{method.upper()} {path}"
            if not (now := new["paths"].get(path, {}).get(method)):
                yield f"{where} is gone"
                continue
            yield from asking.values(_parameters(was), _parameters(now), where)
            yield from asking.bodies(was.get("requestBody"), now.get("requestBody"), where)
            for status, answer in was["responses"].items():
                if status in now["responses"]:
                    yield from answering.bodies(answer, now["responses"][status], where)
                elif status.startswith("2"):
                    yield f"{where} no longer answers {status}"


def _parameters(operation):
    found = operation.get("parameters", [])
    return {
        "properties": {each["name"]: each["schema"] for each in found},
        "required": [each["name"] for each in found if each.get("required")],
    }


@dataclass
class _Comparison:
    """What is `sent` may become looser, and what is answered stricter. Both may gain keys."""

    old: dict
    new: dict
    sent: bool

    def bodies(self, was, now, where):
        was, now = was or {}, now or {}
        if now.get("required") and not was.get("required"):
            yield f"{where} now needs a body"
        for media, body in was.get("content", {}).items():
            if media in now.get("content", {}):
                yield from self.values(body["schema"], now["content"][media]["schema"], where)
            else:
                yield f"{where} has lost {media}"

    def values(self, was, now, where):
        was, now = _resolved(was, self.old), _resolved(now, self.new)
        wide, narrow = (now, was) if self.sent else (was, now)
        if narrow.get("nullable") and not wide.get("nullable"):
            yield f"{where} {'may no longer' if self.sent else 'may now'} be null"
        if "oneOf" in was or "oneOf" in now:
            for form in was.get("oneOf", [was]):
                found = [list(self.values(form, each, where)) for each in now.get("oneOf", [now])]
                yield from min(found, key=len)
            return
        if was.get("type") != now.get("type"):
            yield f"{where} was {was.get('type')}, and is {now.get('type')}"
            return
        if lost := "enum" in now and [v for v in was.get("enum", ["any"]) if v not in now["enum"]]:
            yield f"{where} has lost the values {lost}"
        for name, sign in _BOUNDS.items():
            if (
                self.sent
                and name in now
                and (name not in was or sign * (now[name] - was[name]) < 0)
            ):
                yield f"{where} has a tighter {name}"
        yield from self.keys(was, now, where)

    def keys(self, was, now, where):
        wide, narrow = (now, was) if self.sent else (was, now)
        for name in sorted({*wide.get("required", [])} - {*narrow.get("required", [])}):
            if name in now.get("properties", {}):
                yield f"{where} {name} {'is now needed' if self.sent else 'may now be missing'}"
        for name, value in was.get("properties", {}).items():
            if name in now.get("properties", {}):
                yield from self.values(value, now["properties"][name], f"{where} {name}")
            else:
                yield f"{where} {name} is gone"
        for inner in ("items", "additionalProperties"):
            if isinstance(was.get(inner), dict) and isinstance(now.get(inner), dict):
                yield from self.values(was[inner], now[inner], where)


def _resolved(value, schema):
    if "$ref" in value:
        return _resolved(schema["components"]["schemas"][value["$ref"].split("/")[-1]], schema)
    own = {key: each for key, each in value.items() if key != "allOf"}
    for part in value.get("allOf", []):
        own = _resolved(part, schema) | own
    return own
