// A serial port with eight data bits and no parity.
#pragma once

#include <chrono>
#include <memory>
#include <string>
#include <string_view>

namespace synth {

/// Each call throws `std::runtime_error` with the cause if the port fails.
class SerialPort {
 public:
  /// It also fails while another mixsynth has the port.
  SerialPort(const std::string& name, unsigned baud);
  SerialPort(const SerialPort&) = delete;
  SerialPort& operator=(const SerialPort&) = delete;
  ~SerialPort();

  void write(std::string_view bytes);
  /// The next bytes that arrive; none if none do within `patience`.
  std::string read(std::chrono::milliseconds patience);

 private:
  struct Device;
  std::unique_ptr<Device> device_;
};

}  // namespace synth
