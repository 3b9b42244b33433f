CREATE TABLE `generated_secrets` (
	`name` text PRIMARY KEY NOT NULL,
	`is_kept` integer NOT NULL,
	`unused_since` integer
);
