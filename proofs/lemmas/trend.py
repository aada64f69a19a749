"""The identities of trend and curvature in docs/methods/certificates.md, for any smooth w and c."""

import sympy

from ..harness import Claim, Proof


def check(proof: Proof) -> None:
    x, U, Delta, B, Delta_D, V = sympy.symbols("x U Delta B Delta_D V")
    w, c = sympy.Function("w")(x), sympy.Function("c")(x)
    reach = x + Delta
    phi = B + Delta_D * (U - w) / reach - c
    kappa = -Delta_D * w.diff(x, 2) - c.diff(x, 2) * reach - 2 * c.diff(x)
    H = Delta_D * (w - U - w.diff(x) * reach) - c.diff(x) * reach**2
    proof.identity("curvature", ((phi - V) * reach).diff(x, 2), kappa, but_not=kappa + c.diff(x))
    proof.identity("trend", phi.diff(x) * reach**2, H, but_not=H + Delta_D * U)
    proof.identity("the trend's derivative", H.diff(x), kappa * reach, but_not=kappa)


CLAIM = Claim("Trend and curvature", "every floor and cost", "SymPy", "proved", check)
