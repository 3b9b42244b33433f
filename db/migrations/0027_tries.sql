DROP INDEX `sessions_recent`;--> statement-breakpoint
ALTER TABLE `sessions` ADD `evaluation_id` text;--> statement-breakpoint
ALTER TABLE `sessions` ADD `is_protected` integer DEFAULT false NOT NULL;--> statement-breakpoint
CREATE INDEX `sessions_listed` ON `sessions` (`updated_at`,`id`) WHERE evaluation_id is null;--> statement-breakpoint
CREATE INDEX `sessions_listed_of_team` ON `sessions` (`team_id`,`updated_at`) WHERE evaluation_id is null;--> statement-breakpoint
CREATE INDEX `sessions_of_evaluation` ON `sessions` (`evaluation_id`) WHERE evaluation_id is not null;--> statement-breakpoint
CREATE INDEX `runs_recent` ON `runs` (`created_at`,`id`);