"""Simulates a house with solar panels and a battery at 50 degrees north, for each hour of a year."""

import functools
import json
import math
import random
import sys

LATITUDE, ROOF_PITCH = math.radians(50), math.radians(35)
AZIMUTHS = {"east": -math.pi / 2, "south": 0.0, "west": math.pi / 2}
PANEL_KW, CHARGE_EFFICIENCY = 0.4, 0.9
DAY_RATE, NIGHT_RATE, EXPORT_RATE = 0.34, 0.14, 0.04  # for a kWh
PANEL_COST, BATTERY_COST = 32.0, 55.0  # a year, for a panel and for a kWh


def panel_output(day, hour, azimuth, clearness):
    """What one panel gives, in kW."""
    declination = math.radians(23.45) * math.sin(2 * math.pi * (day - 80) / 365)
    hour_angle = math.pi * (hour + 0.5 - 12) / 12
    noonward = math.cos(declination) * math.cos(hour_angle)
    up = math.sin(LATITUDE) * math.sin(declination) + math.cos(LATITUDE) * noonward
    if up <= 0:
        return 0.0
    south = math.sin(LATITUDE) * noonward - math.cos(LATITUDE) * math.sin(declination)
    west = math.cos(declination) * math.sin(hour_angle)
    incidence = up * math.cos(ROOF_PITCH) + math.sin(ROOF_PITCH) * (south * math.cos(azimuth) + west * math.sin(azimuth))
    direct = clearness * 0.75 ** (1 / up) * max(incidence, 0.0)
    return PANEL_KW * (direct + 0.2 * up)


@functools.cache
def year(facing):
    """For each hour: the demand, one panel's output, and whether it is night and winter. Always the same year."""
    weather, hours = random.Random(1), []
    for day in range(365):
        cold = math.cos(2 * math.pi * (day - 10) / 365)
        clearness = weather.random() * (0.85 - 0.15 * cold)
        for hour in range(24):
            habit = 1.1 if 17 <= hour < 22 else 0.7 if 6 <= hour < 9 else 0.3
            hours.append((habit * (1 + 0.25 * cold), panel_output(day, hour, AZIMUTHS[facing], clearness), hour < 6, cold > 0.5))
    return hours


def simulate(panels, battery_kwh, facing, night_charge):
    stored = bill = used = bought = 0.0
    for demand, sun, night, winter in year(facing):
        surplus = panels * sun - demand
        room = (battery_kwh - stored) / CHARGE_EFFICIENCY
        if night_charge and night and winter:
            charge = min(room, battery_kwh / 6)
        else:
            charge = max(-stored, min(surplus, room))
        stored += charge * CHARGE_EFFICIENCY if charge > 0 else charge
        from_grid = charge - surplus
        used += demand
        if from_grid > 0:
            bought += from_grid
            bill += from_grid * (NIGHT_RATE if night else DAY_RATE)
        else:
            bill += from_grid * EXPORT_RATE
    return {
        "equipment": PANEL_COST * panels + BATTERY_COST * battery_kwh,
        "bill": round(bill, 2),
        "self_sufficiency": round(1 - bought / used, 4),
    }


if __name__ == "__main__":
    print(json.dumps(simulate(**json.load(sys.stdin))))
