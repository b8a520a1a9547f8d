"""The steel codes. A new one is a file with a subclass of `SteelCode`, and a line in `CODES`."""

from designcodes.steel import aisc360, aisc_asd89, ec3, stress_limits
from designcodes.steel.code import SteelCode

CODES: dict[str, type[SteelCode]] = {
    "AISC-ASD-89": aisc_asd89.AllowableStress,
    "AISC-360": aisc360.LoadAndResistance,
    "EC3": ec3.Eurocode,
    "stress": stress_limits.StressLimits,
}
