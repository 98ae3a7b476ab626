CREATE TABLE account (id VARCHAR(8) PRIMARY KEY, balance BIGINT CHECK (balance >= 0));
INSERT INTO account VALUES ('A-1', 1000), ('B-2', 50);
UPDATE account SET balance = balance - 9000 WHERE id = 'B-2';
DROP TABLE account;
