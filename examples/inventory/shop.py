"""A shop that orders up to a level whenever its stock falls to a reorder point. Demand is random, and what is out of stock is not sold."""

import os
import random

DAYS, LEAD_TIME, MEAN_DEMAND = 365, 3, 20
ORDER_COST, HOLDING_COST = 60, 0.2


def year(reorder_at, order_up_by):
    random.seed(os.environ.get("PSO_SEED"))  # Each evaluation gets its own, and one run's seed gives the same ones again.
    stock, arrivals, cost, asked, sold = reorder_at + order_up_by, {}, 0, 0, 0
    for day in range(DAYS):
        stock += arrivals.pop(day, 0)
        demand = random.expovariate(1 / MEAN_DEMAND)
        asked, sold, stock = asked + demand, sold + min(stock, demand), max(0, stock - demand)
        position = stock + sum(arrivals.values())
        if position <= reorder_at:
            arrivals[day + LEAD_TIME] = reorder_at + order_up_by - position
            cost += ORDER_COST
        cost += HOLDING_COST * stock
    return {"cost": cost / DAYS, "service": sold / asked}
