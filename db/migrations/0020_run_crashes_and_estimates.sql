ALTER TABLE `runs` ADD `crashes` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE `runs` ADD `estimated_calls` integer DEFAULT 0 NOT NULL;