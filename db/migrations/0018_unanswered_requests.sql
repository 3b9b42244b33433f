CREATE TABLE `unanswered_requests` (
	`run_id` text PRIMARY KEY NOT NULL,
	`request` text NOT NULL,
	`lost_at` integer NOT NULL,
	FOREIGN KEY (`run_id`) REFERENCES `runs`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE INDEX `unanswered_requests_by_request` ON `unanswered_requests` (`request`);