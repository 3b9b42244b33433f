ALTER TABLE `teams` ADD `outline` text;--> statement-breakpoint
ALTER TABLE `teams` ADD `outlined_bytes` integer;