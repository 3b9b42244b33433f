CREATE TABLE `price_list` (
	`part` text PRIMARY KEY NOT NULL,
	`json` text NOT NULL
);
--> statement-breakpoint
ALTER TABLE `prices` ADD `cache_read` real;--> statement-breakpoint
ALTER TABLE `prices` ADD `cache_write` real;