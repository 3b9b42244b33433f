ALTER TABLE `collections` ADD `stale_up_to` integer;--> statement-breakpoint
ALTER TABLE `passages` ADD `refusal` text;--> statement-breakpoint
ALTER TABLE `sources` ADD `hidden_until` integer;