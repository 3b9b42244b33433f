CREATE TABLE `prices` (
	`key` text PRIMARY KEY NOT NULL,
	`model` text NOT NULL,
	`input` real NOT NULL,
	`output` real NOT NULL
);
--> statement-breakpoint
ALTER TABLE `runs` ADD `end_snapshot` integer;--> statement-breakpoint
ALTER TABLE `runs` ADD `origin` text;--> statement-breakpoint
ALTER TABLE `runs` ADD `is_retried` integer DEFAULT false NOT NULL;