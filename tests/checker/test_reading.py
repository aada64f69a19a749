"""Whatever is not a result is refused with a short message, and never by another exception."""

import json

import pytest

from exactaudit.checker import reading
from exactaudit.checker.errors import MalformedError

from .forging import changed, forged, game_of, places_in, refused, step, stored, verdict
from .offices import GENUINE

BASE = stored("quadratic-interior")


def nested(depth):
    value = []
    for _ in range(depth):
        value = [value]
    return value


ODD = [
    None,
    True,
    1.0,
    float("nan"),
    10**5000,
    -1,
    "",
    "x" * 999,
    [],
    {},
    {1: 2, "a": 3},
    nested(10**4),
]


MORE = [
    "only-the-fine-deters",
    "tie-irrational-value",
    "weights",
    "change of bottleneck",
    "fixed punishment",
    "budget",
]


@pytest.mark.parametrize(
    "name",
    ["no fine", *(pytest.param(name, marks=pytest.mark.slow) for name in MORE)],
)
def test_no_field_takes_a_value_of_an_odd_kind(name):
    result, seen = GENUINE.get(name) or stored(name), set()
    for path, old in places_in(result):
        shape = tuple(0 if isinstance(key, int) else key for key in path)
        for value in [] if shape in seen else ODD:
            found = verdict(changed(result, path, value))
            optional = value is None and path[-1] in (
                "rational",
                "minimal_polynomial",
                "value_polynomial",
            )
            assert found != "accepted" or optional or value is old or value == old in ([], {}), path
        seen.add(shape)


@pytest.mark.parametrize("value", ODD, ids=lambda value: type(value).__name__)
def test_a_document_of_an_odd_kind(value):
    refused(value)


def test_every_key_is_needed_and_no_other_is_known():
    for path, value in [((), BASE), *places_in(BASE)]:
        if isinstance(value, dict) and path[-1:] not in [
            ("probabilities",),
            ("cases",),
            ("hypotheses",),
        ]:
            variants = [
                {k: v for k, v in value.items() if k != key} for key in value if key != "name"
            ]
            for variant in [*variants, value | {"extra": "1"}, value | {1: 1, "extra": 2}]:
                refused(changed(BASE, path, variant) if path else variant)


def test_a_newer_format_is_not_read_as_the_last_one():
    refused(changed(GENUINE["lists"], "format", "exactaudit-result/5"), "needs an upgrade")


@pytest.mark.parametrize("value", [True, 1, 1.0])
def test_a_twin_s_probability_is_read_as_strictly_as_the_first(value):
    game = game_of("1 0 0 1", "1 0 0 1", resources=2)
    result = forged(game, 0, "cap", 0, step("chord", "0", "1", "cap", 0))
    refused(changed(result, "probabilities.t2.rational", value))
    result["probabilities"]["t1"]["rational"] = 1
    refused(changed(result, "probabilities.t2.rational", value))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("format", "exactaudit-result/2"),
        ("attacked", "nobody"),
        ("game.targets.1", "t2"),
        ("game.targets.1.defender_audited", 9),
        ("certificate.steps", {}),
        ("punishment.interval", "01"),
        ("lemmas.hypotheses.x > 0", 1),
        ("punishment.decimal", "9/10"),
        ("punishment.minimal_polynomial", ["1"]),
        ("punishment.minimal_polynomial", ["-811", "520", "400", "0"]),
        ("punishment.minimal_polynomial", ["-811/3", "520", "400"]),
        ("game.targets", []),
        ("game.targets.1.name", "t1"),
        ("game.targets.1.defender_audited", "-3.001"),
        ("game.targets.1.attacker_audited", "0.701"),
        ("game.cost", []),
        ("game.resources", 0),
        ("game.resources", True),
        ("game.resources", "3/2"),
        ("game.dummy_target", 0),
        ("game.max_punishment", "-1/2"),
        ("certificate.format", "exactaudit-certificate/2"),
        ("certificate.format", "exactaudit-certificate/0"),
        ("certificate.bits", 15),
        ("certificate.ranking", [1, -1]),
        ("certificate.punishment", -1),
        ("punishment.interval", ["0"]),
        ("punishment.interval", ["0", "1", "1"]),
        ("game.targets.1.name", 2),
        ("certificate.ranking", [1, 1]),
        ("certificate.ranking", [1, -2]),
        ("certificate.ranking", [1, 2]),
        ("certificate.ranking", [1]),
        ("certificate.punishment", 1),
        ("certificate.punishment", False),
        ("certificate.floor", 0),
        ("certificate.floor", "2"),
        ("certificate.steps.0.rule", "_at_most"),
        ("certificate.steps.0.targets", []),
        ("certificate.steps.0.targets", [2]),
        ("certificate.steps.0.targets", [-1]),
        ("certificate.points.0.meets", ["0", "0"]),
        ("certificate.points.0.polynomial", ["-811", "520", "400"]),
        (
            "certificate.points.0",
            {"interval": ["1/4", "1"], "floor": "cap", "meets": ["-1/2", "0"]},
        ),
    ],
)
def test_a_field_out_of_its_range(path, value):
    refused(changed(BASE, path, value))


@pytest.mark.parametrize(
    "text", ["1/0", "1/-2", "1e3", "1 ", "1\n", "+1", ".5", "1.", "0x1", "1_0", "\u0661", "nan"]
)
def test_text_that_is_no_rational(text):
    refused(changed(BASE, "game.cost", text), "game.cost")
    path = "game.targets.1.defender_audited"
    refused(changed(BASE, path, text), "game.targets[1].defender_audited")


@pytest.mark.parametrize(
    "data",
    [b"", b"\xff\xfe\xfd", b"\x80", b'{"a": 1, "a": 1}', b"[" * 10**6, b"1" * 5000, b"{} {}"],
    ids=["empty", "half a character", "not text", "a key twice", "deep", "long integer", "two"],
)
def test_what_is_not_json(data):
    with pytest.raises(MalformedError):
        reading.parse(data)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_each_encoding_of_json(encoding):
    assert (
        reading.parse(json.dumps(BASE).encode(encoding)) == reading.parse(json.dumps(BASE)) == BASE
    )


def test_a_json_fraction_is_neither_an_index_nor_a_rational():
    refused(reading.parse(json.dumps(BASE).replace('"from": "0"', '"from": 0.0')), "float")
