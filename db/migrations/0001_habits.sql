CREATE TABLE `habits` (
	`address` text NOT NULL,
	`model` text NOT NULL,
	`habit` text NOT NULL,
	PRIMARY KEY(`address`, `model`, `habit`)
);
