ALTER TABLE `evaluations` ADD `session_id` text;--> statement-breakpoint
CREATE INDEX `evaluations_of_session` ON `evaluations` (`session_id`);