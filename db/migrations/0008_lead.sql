CREATE TABLE `origins` (
	`key` text PRIMARY KEY NOT NULL,
	`id` text NOT NULL
);
