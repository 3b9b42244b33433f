CREATE TABLE `allowed_hosts` (
	`host` text PRIMARY KEY NOT NULL
);
