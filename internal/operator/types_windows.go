package operator

import "mime"

// Go takes files' types from the registry, where other programs leave wrong ones. A browser would then
// refuse the page's scripts and styles.
func init() {
	for extension, kind := range map[string]string{
		".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml",
	} {
		_ = mime.AddExtensionType(extension, kind) // these are well formed
	}
}
