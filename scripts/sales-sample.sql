-- The sample database of the sales-analyst template: a year of an invented tea wholesaler. Rebuild it with
--   node scripts/build-sales-sample.js
PRAGMA page_size = 1024;

CREATE TABLE customers (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL,
  region TEXT NOT NULL -- North, South, East or West
);

CREATE TABLE products (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL,
  category TEXT NOT NULL, -- Black, Green, Herbal or Oolong
  price REAL NOT NULL -- euros for one kilogram
);

CREATE TABLE orders (
  id INTEGER PRIMARY KEY,
  ordered_on TEXT NOT NULL, -- a day in 2025, as 2025-01-31
  customer_id INTEGER NOT NULL REFERENCES customers,
  product_id INTEGER NOT NULL REFERENCES products,
  kilograms INTEGER NOT NULL -- revenue is kilograms times the product's price
);

INSERT INTO customers (name, region) VALUES
  ('Kettle & Fern', 'North'), ('The Slow Pour', 'North'), ('Lantern Books', 'North'), ('Frost Lane Deli', 'North'),
  ('Hotel Marigold', 'South'), ('Two Spoons', 'South'), ('Olive Yard', 'South'),
  ('Early Bird Bakery', 'East'), ('Paper Crane Cafe', 'East'),
  ('Harbour Pantry', 'West'), ('Salt & Scone', 'West'), ('Cliff Top Inn', 'West');

INSERT INTO products (name, category, price) VALUES
  ('Assam Breakfast', 'Black', 28), ('Earl Grey', 'Black', 32), ('Darjeeling', 'Black', 54),
  ('Sencha', 'Green', 46), ('Jasmine Pearls', 'Green', 72), ('Peppermint', 'Herbal', 19.5),
  ('Rooibos', 'Herbal', 22), ('Milk Oolong', 'Oolong', 64);

-- A fixed pseudo-random sequence, so that every build gives the same orders. They are larger in the cold months.
WITH RECURSIVE draws (number, value) AS (
  SELECT 0, 2025 UNION ALL SELECT number + 1, value * 48271 % 2147483647 FROM draws WHERE number < 599
)
INSERT INTO orders (ordered_on, customer_id, product_id, kilograms)
SELECT
  date('2025-01-01', '+' || (number * 365 / 600) || ' days'),
  1 + value % 12,
  1 + value / 12 % 8,
  1 + value / 96 % 9 + abs(number - 300) / 75
FROM draws;
