CREATE TABLE `search_backlog` (
	`session_id` text NOT NULL,
	`run_id` text NOT NULL,
	`after` integer NOT NULL,
	PRIMARY KEY(`session_id`, `run_id`),
	FOREIGN KEY (`session_id`) REFERENCES `sessions`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE TABLE `search_places` (
	`id` integer PRIMARY KEY NOT NULL,
	`session_id` text NOT NULL,
	`run_id` text NOT NULL,
	`seq` integer NOT NULL,
	FOREIGN KEY (`session_id`) REFERENCES `sessions`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE INDEX `search_places_of_session` ON `search_places` (`session_id`,`run_id`);--> statement-breakpoint
CREATE TABLE `state_replacements` (
	`session_id` text NOT NULL,
	`cause` text NOT NULL,
	`at` integer NOT NULL,
	FOREIGN KEY (`session_id`) REFERENCES `sessions`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE INDEX `state_replacements_of_session` ON `state_replacements` (`session_id`);