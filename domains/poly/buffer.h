// A vector of trivial values whose first N live in the object, so small polyhedra do not allocate.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <type_traits>

namespace numan::poly {

template <class T, std::size_t N> class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

public:
  Buffer() {} // Not defaulted, so that value-initialisation leaves the storage alone.
  explicit Buffer(std::size_t size) { extend(size); }
  Buffer(std::size_t size, T value) { std::fill_n(extend(size), size, value); }
  Buffer(const Buffer &other) { append(other.data_, other.size_); }
  Buffer(Buffer &&other) noexcept { take(other); }
  Buffer &operator=(const Buffer &other) {
    if (this != &other) {
      size_ = 0;
      append(other.data_, other.size_);
    }
    return *this;
  }
  Buffer &operator=(Buffer &&other) noexcept {
    if (this != &other) {
      release();
      take(other);
    }
    return *this;
  }
  ~Buffer() { release(); }

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  std::size_t heapSize() const { return data_ == local_ ? 0 : capacity_ * sizeof(T); }
  T *data() { return data_; }
  const T *data() const { return data_; }
  T *begin() { return data_; }
  T *end() { return data_ + size_; }
  const T *begin() const { return data_; }
  const T *end() const { return data_ + size_; }
  T &operator[](std::size_t index) { return data_[index]; }
  const T &operator[](std::size_t index) const { return data_[index]; }

  /// Adds uninitialised values, and returns the first of them.
  T *extend(std::size_t count) {
    reserve(size_ + count);
    size_ += count;
    return data_ + size_ - count;
  }
  void push(T value) { *extend(1) = value; }
  /// The values must not lie in this buffer.
  void append(const T *values, std::size_t count) {
    if (count != 0)
      std::memcpy(extend(count), values, count * sizeof(T));
  }
  void truncate(std::size_t size) { size_ = size; }
  void reserve(std::size_t capacity) {
    if (capacity > capacity_) [[unlikely]]
      grow(capacity);
  }

private:
  [[gnu::noinline]] void grow(std::size_t needed) {
    const std::size_t capacity = std::max(needed + needed / 2, 2 * capacity_);
    T *larger = new T[capacity];
    std::memcpy(larger, data_, size_ * sizeof(T));
    release();
    data_ = larger;
    capacity_ = capacity;
  }
  void release() {
    if (data_ != local_)
      delete[] data_;
  }
  void take(Buffer &other) {
    size_ = other.size_;
    capacity_ = other.capacity_;
    data_ = other.data_ == other.local_ ? local_ : other.data_;
    if (data_ == local_ && size_ != 0)
      std::memcpy(local_, other.local_, size_ * sizeof(T));
    other.data_ = other.local_;
    other.size_ = 0;
    other.capacity_ = N;
  }

  T *data_ = local_;
  std::size_t size_ = 0;
  std::size_t capacity_ = N;
  T local_[N];
};

} // namespace numan::poly
