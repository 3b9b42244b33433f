CREATE TABLE `galleries` (
	`id` text PRIMARY KEY NOT NULL,
	`digest` text NOT NULL,
	`source` text,
	`content` text NOT NULL,
	`added_at` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `galleries_digest_unique` ON `galleries` (`digest`);--> statement-breakpoint
CREATE TABLE `library_parts` (
	`id` text PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`component` text NOT NULL,
	`used_at` integer NOT NULL,
	`deleted_at` integer
);
--> statement-breakpoint
CREATE TABLE `team_versions` (
	`team_id` text NOT NULL,
	`revision` integer NOT NULL,
	`component` text NOT NULL,
	`origin` text NOT NULL,
	`started_at` integer NOT NULL,
	`saved_at` integer NOT NULL,
	`superseded_at` integer,
	PRIMARY KEY(`team_id`, `revision`),
	FOREIGN KEY (`team_id`) REFERENCES `teams`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE INDEX `team_versions_superseded` ON `team_versions` (`superseded_at`);