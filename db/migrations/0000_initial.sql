CREATE TABLE `entries` (
	`run_id` text NOT NULL,
	`seq` integer NOT NULL,
	`key` text NOT NULL,
	`event` text,
	`record` text,
	PRIMARY KEY(`run_id`, `seq`),
	FOREIGN KEY (`run_id`) REFERENCES `runs`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE TABLE `questions` (
	`run_id` text NOT NULL,
	`id` text NOT NULL,
	`request` text NOT NULL,
	`answer` text,
	`deadline` integer,
	PRIMARY KEY(`run_id`, `id`),
	FOREIGN KEY (`run_id`) REFERENCES `runs`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE INDEX `questions_by_deadline` ON `questions` (`deadline`);--> statement-breakpoint
CREATE TABLE `runs` (
	`id` text PRIMARY KEY NOT NULL,
	`session_id` text NOT NULL,
	`number` integer NOT NULL,
	`status` text NOT NULL,
	`input` text NOT NULL,
	`team_revision` integer NOT NULL,
	`start_snapshot` integer,
	`stop_requested` integer DEFAULT false NOT NULL,
	`lease` text,
	`lease_until` integer,
	`outcome` text,
	`created_at` integer NOT NULL,
	`ended_at` integer,
	FOREIGN KEY (`session_id`) REFERENCES `sessions`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE INDEX `runs_of_session` ON `runs` (`session_id`,`number`);--> statement-breakpoint
CREATE INDEX `runs_by_status` ON `runs` (`status`,`created_at`);--> statement-breakpoint
CREATE TABLE `secrets` (
	`name` text PRIMARY KEY NOT NULL,
	`sealed` text NOT NULL,
	`updated_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `sessions` (
	`id` text PRIMARY KEY NOT NULL,
	`team_id` text NOT NULL,
	`title` text,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL,
	FOREIGN KEY (`team_id`) REFERENCES `teams`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `sessions_recent` ON `sessions` (`updated_at`,`id`);--> statement-breakpoint
CREATE INDEX `sessions_of_team` ON `sessions` (`team_id`,`updated_at`);--> statement-breakpoint
CREATE TABLE `snapshots` (
	`session_id` text NOT NULL,
	`number` integer NOT NULL,
	`delta` text NOT NULL,
	PRIMARY KEY(`session_id`, `number`),
	FOREIGN KEY (`session_id`) REFERENCES `sessions`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE TABLE `teams` (
	`id` text PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`component` text NOT NULL,
	`revision` integer NOT NULL,
	`consent` text NOT NULL,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL,
	`deleted_at` integer
);
--> statement-breakpoint
CREATE INDEX `teams_recent` ON `teams` (`updated_at`,`id`);--> statement-breakpoint
CREATE TABLE `texts` (
	`session_id` text NOT NULL,
	`hash` text NOT NULL,
	`value` text NOT NULL,
	PRIMARY KEY(`session_id`, `hash`),
	FOREIGN KEY (`session_id`) REFERENCES `sessions`(`id`) ON UPDATE no action ON DELETE cascade
);
