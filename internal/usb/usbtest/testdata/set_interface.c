// umockdev's capture replay lacks the ioctl that selects an alternate setting. This library, loaded
// ahead of libusb, sends the standard request that the kernel would, so that the capture checks it.
#include <libusb.h>

int libusb_set_interface_alt_setting(libusb_device_handle *handle, int interface, int setting) {
	return libusb_control_transfer(handle, LIBUSB_RECIPIENT_INTERFACE, LIBUSB_REQUEST_SET_INTERFACE,
		setting, interface, NULL, 0, 1000);
}
