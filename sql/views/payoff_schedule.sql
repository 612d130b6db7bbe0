-- The unfunded liability and its payment in each year until the layers are paid off.
-- Where `is_open`, some never are, and the last row is no end.
SELECT
    plan,
    year,
    scenario,
    program,
    year_beginning,
    sum(balance) AS balance,
    sum(payment) AS payment,
    sum(payment) / nullif(lag(sum(payment)) OVER years, 0) - 1 AS payment_change,
    bool_or(is_open) AS is_open
FROM layer_payoff
GROUP BY plan, year, scenario, program, year_beginning
WINDOW years AS (PARTITION BY plan, year, scenario, program ORDER BY year_beginning)
ORDER BY plan, year, scenario, program, year_beginning
