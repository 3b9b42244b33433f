CREATE TABLE `evaluation_cases` (
	`evaluation_id` text NOT NULL,
	`number` integer NOT NULL,
	`case_id` text,
	`verdicts` text NOT NULL,
	`title` text NOT NULL,
	`expected` text NOT NULL,
	`content` text NOT NULL,
	`state` text,
	PRIMARY KEY(`evaluation_id`, `number`),
	FOREIGN KEY (`evaluation_id`) REFERENCES `evaluations`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE TABLE `evaluations` (
	`id` text PRIMARY KEY NOT NULL,
	`team_id` text NOT NULL,
	`kind` text NOT NULL,
	`status` text NOT NULL,
	`stop_reason` text,
	`outline` text NOT NULL,
	`plan` text NOT NULL,
	`request` text NOT NULL,
	`finished_tries` integer DEFAULT 0 NOT NULL,
	`stubbed_tools` text DEFAULT '[]' NOT NULL,
	`tokens` real DEFAULT 0 NOT NULL,
	`cost` real DEFAULT 0 NOT NULL,
	`unpriced_calls` integer DEFAULT 0 NOT NULL,
	`lease` text,
	`lease_until` integer,
	`created_at` integer NOT NULL,
	`ended_at` integer,
	FOREIGN KEY (`team_id`) REFERENCES `teams`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE INDEX `evaluations_of_team` ON `evaluations` (`team_id`,`created_at`);--> statement-breakpoint
CREATE INDEX `evaluations_by_status` ON `evaluations` (`status`);--> statement-breakpoint
CREATE TABLE `test_cases` (
	`id` text PRIMARY KEY NOT NULL,
	`set_id` text NOT NULL,
	`position` integer NOT NULL,
	`content` text NOT NULL,
	`state` text,
	FOREIGN KEY (`set_id`) REFERENCES `test_sets`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE INDEX `test_cases_of_set` ON `test_cases` (`set_id`,`position`);--> statement-breakpoint
CREATE TABLE `test_sets` (
	`id` text PRIMARY KEY NOT NULL,
	`team_id` text NOT NULL,
	`name` text NOT NULL,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`team_id`) REFERENCES `teams`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE INDEX `test_sets_of_team` ON `test_sets` (`team_id`,`created_at`);--> statement-breakpoint
CREATE TABLE `tries` (
	`evaluation_id` text NOT NULL,
	`number` integer NOT NULL,
	`version` integer NOT NULL,
	`tokens` integer NOT NULL,
	`cost` real,
	`seconds` real NOT NULL,
	`result` text NOT NULL,
	`overruling` text,
	PRIMARY KEY(`evaluation_id`, `number`),
	FOREIGN KEY (`evaluation_id`) REFERENCES `evaluations`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE TABLE `try_runs` (
	`evaluation_id` text NOT NULL,
	`try_number` integer NOT NULL,
	`key` text NOT NULL,
	`position` integer NOT NULL,
	`role` text NOT NULL,
	`idempotency_key` text NOT NULL,
	PRIMARY KEY(`evaluation_id`, `try_number`, `key`),
	FOREIGN KEY (`evaluation_id`) REFERENCES `evaluations`(`id`) ON UPDATE no action ON DELETE cascade
);
